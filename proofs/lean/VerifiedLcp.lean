import VerifiedLcp.Paper.Counterexample
import VerifiedLcp.Report
import VerifiedLcp.Verdict
import VerifiedLcp.Words
/-! # The whole library: the checker and its theorem, what reports need, and the results of the paper -/
