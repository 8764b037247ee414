import VerifiedLcp.Paper.Counterexample
import VerifiedLcp.Verdict
