import VerifiedLcp.Verdict
import VerifiedLcp.Words
/-! # `checker` reads one certificate from standard input, and `checker FILE...` reads each file. -/
open VerifiedLcp

/-- Print one line, and give the exit status: 0 if accepted, 1 if rejected, 4 if not covered. -/
def judge (bytes : ByteArray) : IO UInt32 := do
  match accept bytes with
  | .ok claim => IO.println ("ACCEPTED  " ++ " ".intercalate claim.words); return 0
  | .error (.rejected reason) => IO.println s!"REJECTED  {reason}"; return 1
  | .error (.notCovered what) => IO.println s!"NOT COVERED  {what}"; return 4

def main (files : List String) : IO UInt32 := do
  try
    if files.isEmpty then judge (← (← IO.getStdin).readBinToEnd)
    else files.foldlM (init := 0) fun worst (file : String) => return max worst (← judge (← IO.FS.readBinFile file))
  catch error => IO.eprintln error; return 2
