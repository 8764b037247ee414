import VerifiedLcp.Paper.Counterexample
import VerifiedLcp.Report
import VerifiedLcp.Verdict
import VerifiedLcp.Words
