"""How far each method of the search is taken. No claim rests on these; limits.py has what is refused.

A size is a number of variables, unless a comment says otherwise. MAX_X is where method X is given up.
MAX_SIZE_FOR_X is where another method becomes the quicker one.
"""

from typing import SupportsIndex

# Linear algebra
MAX_SIZE_FOR_NUMPY = 32  # Importing SciPy takes longer than a small proof.
MAX_SIZE_FOR_DENSE_ALGEBRA = 150  # on a sparse matrix
MAX_DENSE_SIZE = 4000  # Rows of a sparse matrix that may be stored densely, for a rank or a factorisation.
MIN_SIZE_FOR_FILLING = 2000  # A smaller sparse matrix is quick to factor however it fills in.
MAX_FILLED_SIZE = 12_000  # Rows of the dense part of its factors: a gigabyte.
MAX_FILLED_SIZE_FOR_PIQP = 1200  # PIQP takes such a part entry by entry.
MIN_SIZE_FOR_BORDERS = 2000  # A smaller block is quicker to factor again than to update.
MIN_SIZE_FOR_KRYLOV = 500  # Even dense factors of a smaller matrix are quicker than iterating.
MAX_BORDER_ENTRIES = 50_000_000
MAX_FIXED_POINT_TERMS = 4 * 10**9  # Products in a Cholesky factorisation in Python's integers.

# Exact dense solves, by the variables off their bounds. They take a moment, seconds and minutes.
MAX_QUICK_SOLVE_SIZE = 120
MAX_OPTIONAL_SOLVE_SIZE = 600
MAX_SOLVE_SIZE = 2000

# Many bits
MAX_PRECISE_SOLVE_BITS = 2**34  # Entries times bits, in Arb.
MAX_QUICK_ARB_SIZE = 500  # A dense solve takes seconds.
MAX_BITS_IN_ONE_STAGE = 2**20  # In all entries. A longer box is proved with fewer bits first.
MIN_SIZE_FOR_EARLY_STAGE = 200_000  # Such a problem may come near the default time limit.
MAX_BITS_FOR_SHORT_STEPS = 2048  # Beyond, refinement gathers its steps, and an exact solve may be quicker.

# Guesses for an LCP
MIN_SIZE_FOR_PARTS = 13  # Splitting a smaller problem into blocks saves nothing.
MAX_EARLY_BLOCKS = 2000  # of more than one variable. Each takes milliseconds, so with more they come late.
MIN_SIZE_FOR_SWEEPS = 300  # Below, an active-set step is as cheap as the sweeps that would spare it.
MAX_SIZE_FOR_PIVOTING_FIRST = 150  # before an interior-point method, for a dense M
MAX_CREDIBLE_INTERIOR_SIZE = 1000  # Variables off their bounds, if the guess is to be solved for exactly.
MAX_EXACT_PIVOTING_SIZE = 24
MAX_QUICK_PIVOTING_SIZE = 40
MAX_PIVOTING_SIZE = 6000  # A tableau is dense.
MAX_BITS_FOR_FIXED_POINT = 2**12  # A longer tableau is quicker in Arb.
MAX_TABLEAU_BITS = 2**31  # Entries times bits: a few gigabytes.

# Trees
MAX_SIZE_FOR_WHOLE_TREE = 8  # Up to here a search for other solutions mostly ends,
MAX_SIZE_FOR_UNASKED_TREE = 60  # and up to here it is tried unasked.
MAX_SIZE_FOR_TREE_FIRST = 16  # in a list of all solutions, before other proofs that there is only one
MAX_EXACT_BRANCHING_SIZE = 250  # One exact dictionary takes minutes beyond this.
MAX_BRANCHING_SIZE = 1500
MAX_QUICK_FARKAS_SIZE = 300  # Entries of a Farkas vector, if making it exact is to come first,
MAX_EXACT_FARKAS_SIZE = 1500  # or at all.
MAX_TRIMMED_SIZE = 150  # Variables that can move. Each linear program is dense.
MAX_HULL_SIZE = 8  # Variables that can move. Each may make a tree four times as large.
MAX_TRIMMED_CHANGES = 16  # Variables that may leave a bound. Each may double the size of a tree.

# Boxes, by the variables off their bounds. An inverse is dense.
MAX_PRECISE_INVERSE_SIZE = 150  # in Arb
MAX_CLAMPED_INVERSE_SIZE = 1200  # With clamped indices, it is put together in exact arithmetic.
MAX_OPTIONAL_INVERSE_SIZE = 1500  # if another rule applies
MAX_INVERSE_SIZE = 5000

# Witnesses for a matrix
MAX_EXACT_WEIGHTS_SIZE = 40
MAX_PRECISE_CHOLESKY_SIZE = 200
MAX_TINY_PART_SIZE = 8  # Independent parts of P up to this size are eliminated exactly,
MAX_EXACT_BLOCK_SIZE = 120  # in blocks of this size.
MAX_SHORT_ROW_ENTRIES = 30  # on average, for a search for sums of squares
MAX_EXACT_KERNEL_SIZE = 1500
MAX_KERNEL_ENTRIES = 20_000_000
MAX_UNASKED_SCALING_SIZE = 400  # A barrier method for a diagonal scaling costs some 200 inversions.
MAX_SCALING_SIZE = 1500

# Sparse bases
MAX_SIZE_FOR_UNREFINED_PIQP = (
    40_000  # Refinement slows each step, but without it a fine mesh never converges.
)
MAX_SIZE_FOR_EXACT_FULL_BASIS = 64  # The solution of a larger full block is long, and a box is quicker.
MAX_SIZE_FOR_SIMPLEX_FIRST = 200  # before PIQP, for a dense linear program with its rows
MAX_REPAIR_ATTEMPTS = 12  # If M is not monotone, each has its own chance.
MAX_SIZE_FOR_RANK_BY_HIGHS = 3000  # HiGHS eliminates entry by entry, which is too slow for a larger block
MAX_FILL_FOR_RANK_BY_HIGHS = 1_000_000  # whose factors have more entries than this.
MAX_SHORT_SOLUTION_BITS = 2**25  # In all entries. Beyond, the basis rule is quicker than the exact solution.
MAX_SOLUTION_BITS = 2**31
MAX_PRODUCT_TERMS = 20_000_000  # in the exact product of a basis and its transpose
MAX_LONG_COLUMNS = 64  # Each takes a precise solve.
MAX_DISTINCT_FRACTIONS = 1000  # Numbers that are each read as a simple fraction.

# Programs
MAX_SMALL_PRODUCT_ENTRIES = 200_000  # For least squares A'A is formed, unless it has more entries than this
MAX_PRODUCT_GROWTH = 10  # and so many times more than A.
MAX_UNASKED_RANK_SIZE = 300  # That a minimiser is the only one is an extra: by a rank,
MAX_UNASKED_PROGRAM_SIZE = 120  # or by a linear program.
MAX_SIZE_FOR_MANY_DESCENTS = 60
MAX_DESCENT_SIZE = 300
MAX_EIGENVECTOR_SIZE = 1500
MAX_SIZE_FOR_DEEP_BOUND_TREE = 15  # Up to here the search for a global minimum nearly always ends.
MAX_BOUND_TREE_SIZE = 150  # variables and constraints

# Nonlinear problems
MAX_SIZE_FOR_MANY_STARTS = 30
MAX_SIZE_FOR_PRECISE_RANK = 30
MAX_SIZE_FOR_ARB_SOLVE_IN_NEWTON = 60  # A larger Jacobian is factored in doubles.
MAX_NODES_FOR_ARB_FIRST = 500  # Operations in f. With more, Arb gets only what doubles have nearly solved,
MAX_SIZE_FOR_NEWTON_IN_ARB = 200  # until they have failed.
MAX_PRECISE_NONLINEAR_INVERSE_SIZE = 300
MAX_MULTIPLE_ROOT_SIZE = 10
MAX_ALGEBRAIC_SIZE = 60  # irrational entries
MAX_POLYNOMIAL_VARIABLES = 100  # to divide equations by one another
MAX_POLYNOMIAL_TERMS = 300

# Models
MIN_SIZE_FOR_F_AS_MATRIX = 100  # A smaller f stays in the certificate as it was written.
MAX_SIZE_FOR_FORMULAS_AS_F = 200  # Where intervals fail, an LCP with formulas is tried as a nonlinear f.
MAX_UNASKED_SEMIDEFINITE_SIZE = 20_000  # That a monotone problem has one solution is an extra: at all,
MAX_SEMIDEFINITE_RANK_SIZE = 1000  # and by a rank, in the variables that may move.
MAX_ELIMINATED_SIZE = 1000  # The checker multiplies two dense matrices.

# Parameters
MAX_EXACT_PATH_BITS = 4000  # Variables times the bits of M's entries, which is about the length of a knot.
MAX_TUBE_SIZE = 1500  # Each tube has a dense inverse.
MAX_CLAMPED_FOR_SLOPES = 4  # Each doubles the slopes of a tube.
MAX_PARAMETERS_FOR_SQUARES = 8  # With more, Taylor models keep only the terms of first order.
MAX_CUBES = 256  # for several parameters, or for uniqueness
MAX_CUTS = 2000  # for one quantity

# The iteration
MAX_SIZE_FOR_HALVING = 6  # With more variables, halving a box costs more and gains less.
MAX_SIZE_FOR_NEWTON_FIRST = 20  # Beyond, an error bound is far cheaper than an exact product C J.
MAX_ELIMINATION_SIZE = 600  # variables that can move

# Contact, by the entries of J W J'
MAX_FORMED_ENTRIES = 400_000  # to prove it regular
MAX_PIVOTED_ENTRIES = 4_000_000  # to pivot on it with friction

# Friction, by the unknowns of a connected part that can move
MAX_SIZE_FOR_REDUCTION_FIRST = 150  # in all. The reduction can also prove uniqueness.
MAX_JOINED_CONTACT_SIZE = 90  # Small parts are tried together.
MAX_SIZE_FOR_SHORT_RUNS = 200  # Dozens of them cost a second or two.
MAX_SIZE_FOR_CONTACT_INVERSE = 400  # Beyond, a sparse factor is quicker to check than an inverse.
MAX_CONTACT_INVERSE_SIZE = 2500
MAX_REDUNDANT_CONTACT_SIZE = 1000  # Redundant equations are found in exact arithmetic,
MAX_COMBINATION_WORK = 3 * 10**9  # and their number times the cube of the size is the cost of the witness.
MAX_UNASKED_PLANAR_SIZE = 1500  # Pivoting on rounded data, once a nearby problem is solved.

# Matrix classes
MAX_SIZE_FOR_EXACT_VECTOR_FIRST = 3  # A small minor gives a short exact counterexample.
MAX_SIZE_FOR_MINORS_FIRST = 7  # Listing the minors is quicker than any other witness,
MAX_SIZE_FOR_LISTED_MINORS = 12  # and than more pruning.
MAX_SIZE_FOR_EXACT_INEQUALITIES_FIRST = 15
MAX_ALL_MINORS_SIZE = 22
MAX_KERNEL_VECTOR_SIZE = 60
MAX_ORTHANTS_SIZE = 60
MAX_COMPLETE_SEARCH_SIZE = 250
MAX_EXACT_INEQUALITIES_SIZE = 300
MAX_SIZE_FOR_ORDER_3 = 400  # All minors of that order are looked at in doubles.
MAX_NONNEGATIVE_PART_SIZE = 400
MAX_DENSE_CLASS_SIZE = 2000

# Games
MAX_SIZE_FOR_QUICK_CASES = 20  # strategies of the player who has fewer
MAX_SIZE_FOR_PATHS_FIRST = 40  # Strategies in all. A larger game with a constant sum goes to HiGHS.
MAX_CASES = 8_000_000  # Their proof takes gigabytes.

# With a time limit that the user has set, a job stays in the caller's process only if no step can take more
# than a fraction of a second. That bounds the bits in all its data, and the precision that it is to reach.
MAX_BITS_WITHOUT_WORKER = 250_000
MAX_PRECISION_WITHOUT_WORKER = 4096
# Likewise the caller reads only short arguments and files. A file may unpack to a thousand times its size.
MAX_BYTES_READ_BY_CALLER = 2**16
MAX_FILE_BYTES_READ_BY_CALLER = 2**12


def products_for_factors(n: int, entries: int, front: int) -> int:
    """How many Krylov steps take as long as a sparse LU, if its largest dense block has the order `front`."""
    return min(n, 50 * front) * front**2 // (6 * (entries + 4 * n + 20_000))


def products_for_search(length: int) -> int:
    """How many Krylov steps replace one LU, which serves several solves, on a graph of that length."""
    return 25 * length + 500


def is_full(entries: SupportsIndex, rows: int, columns: int) -> bool:
    """Whether a matrix with so many entries other than 0 is quicker to work on as a dense one."""
    return 8 * int(entries) >= rows * columns


def simplex_pivots(n: int) -> int:
    """How many pivots HiGHS may take. A sound program needs a few for each variable."""
    return 1000 + 50 * n


def unasked_nodes(n: int) -> int:
    """How many nodes a search for other solutions may take, as the user did not ask for it."""
    if n > MAX_SIZE_FOR_UNASKED_TREE:
        return 0
    return 10_000 if n <= MAX_SIZE_FOR_WHOLE_TREE else 1500 if n <= 16 else 200


def nodes_for_minimum(variables: int, size: int) -> int:
    """How many nodes a bound tree may take. Each costs about the square of `size`, which counts sides too."""
    if size > MAX_BOUND_TREE_SIZE:
        return 0
    return 800_000 if variables <= MAX_SIZE_FOR_DEEP_BOUND_TREE else 12_000_000 // size**2
