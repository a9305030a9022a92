"""The words of Normaliz's format: those that we understand, and those that we refuse by name."""

from difflib import get_close_matches
from itertools import groupby


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


INHOMOGENEOUS = _words("""
    vertices polyhedron inhom_inequalities inhom_equations inhom_excluded_faces inhom_congruences
    add_vertices add_inhom_inequalities add_inhom_equations
    strict_inequalities strict_signs offset rational_offset open_facets
""")
STRICT = _words("strict_inequalities strict_signs")
VECTORS = _words("""
    grading dehomogenization projection_coordinates scale signs strict_signs
    offset rational_offset open_facets
""")
CONGRUENCES = _words("congruences inhom_congruences")
#: input types that choose another lattice than that of all integer vectors
LATTICES = CONGRUENCES | _words("""
    lattice saturation cone_and_lattice generated_lattice offset rational_lattice rational_offset
    normal_toric_ideal
""")
#: input types whose entries are integers
INTEGRAL = CONGRUENCES | _words("""
    lattice cone_and_lattice offset normal_toric_ideal rees_algebra strict_inequalities
    hilbert_basis_rec_cone
""")
#: input types that make no sense over a number field
RATIONAL = INTEGRAL | STRICT | _words("rational_lattice rational_offset open_facets polynomial")

#: for each input type, how much longer than ``amb_space`` its rows are
EXTRA_COLUMNS = {
    **dict.fromkeys(INHOMOGENEOUS | {"hilbert_basis_rec_cone"}, 1),
    **dict.fromkeys(
        VECTORS
        | LATTICES
        | _words("""
            cone subspace inequalities equations excluded_faces strict_inequalities
            extreme_rays support_hyperplanes maximal_subspace
            add_cone add_subspace add_inequalities add_equations
        """),
        0,
    ),
    **{"polytope": -1, "rees_algebra": -1, "congruences": 1, "inhom_congruences": 2},
}

#: other names of input types
SYNONYMS = {
    "integral_closure": "cone",
    "normalization": "cone_and_lattice",
    "generated_sublattice": "generated_lattice",
}

#: bare words that describe the input
MODIFIERS = _words("nonnegative no_pos_orth_def total_degree")

#: goals whose answers are part of every output file
HULL_GOALS = _words("""
    SupportHyperplanes ExtremeRays VerticesOfPolyhedron Equations MaximalSubspace IsPointed
    Generators Sublattice Rank AffineDim RecessionRank EmbeddingDim IsInhomogeneous
    Grading GradingDenom Dehomogenization ExcludedFaces IsDeg1ExtremeRays
    InternalIndex ExternalIndex Congruences OriginalMonoidGenerators
""")
#: goals about the lattice points of a cone, which must be rational
RATIONAL_GOALS = _words("""
    HilbertBasis IsDeg1HilbertBasis ModuleGeneratorsOverOriginalMonoid ModuleRank
    IsIntegrallyClosed WitnessNotIntegrallyClosed UnitGroupIndex IsGorenstein GeneratorOfInterior
    ClassGroup IsReesPrimary ReesPrimaryMultiplicity
    HilbertSeries HilbertQuasiPolynomial EhrhartSeries EhrhartQuasiPolynomial
    StanleyDec BasicStanleyDec InclusionExclusionData UnimodularTriangulation
    WeightedEhrhartSeries WeightedEhrhartQuasiPolynomial VirtualMultiplicity
    Integral EuclideanIntegral
""")
#: the kinds of triangulation that differ from the default one
TRIANGULATIONS = _words("""
    PlacingTriangulation PullingTriangulation AllGeneratorsTriangulation LatticePointTriangulation
    UnimodularTriangulation
""")
GROUPS = _words("""
    Automorphisms RationalAutomorphisms EuclideanAutomorphisms CombinatorialAutomorphisms
    AmbientAutomorphisms InputAutomorphisms
""")
GOALS = (
    HULL_GOALS
    | RATIONAL_GOALS
    | TRIANGULATIONS
    | GROUPS
    | _words("""
        IsEmptySemiOpen CoveringFace ProjectCone VerticesFloat ExtremeRaysFloat SuppHypsFloat
        Triangulation BasicTriangulation TriangulationSize TriangulationDetSum ConeDecomposition
        Volume RenfVolume EuclideanVolume Multiplicity
        LatticePoints ModuleGenerators Deg1Elements NumberLatticePoints SingleLatticePoint
        IntegerHull
        FaceLattice FVector Incidence DualFaceLattice DualFVector DualIncidence
        FaceLatticeOrbits FVectorOrbits DualFaceLatticeOrbits DualFVectorOrbits
    """)
)

#: bare words that change the output, or only steer Normaliz's own algorithms
SWITCHES = _words("""
    NoExtRaysOutput NoSuppHypsOutput NoMatricesOutput NoHilbertBasisOutput NoEmptyOutput
    OutputOnInterrupt BinomialsPacked KeepOrder NoGradingDenom GradingIsPositive
    DefaultMode DualMode PrimalMode BigInt LongLong ShortInt FixedPrecision Dynamic Static
    Approximate Projection ProjectionFloat NoProjection NoCoarseProjection NoLLL NoRelax
    BottomDecomposition NoBottomDec NoSubdivision NoNestedTri Symmetrize NoSymmetrization
    Descent NoDescent SignedDec NoSignedDec ExploitAutomsVectors ExploitAutomsMult
    ExploitIsosMult StrictIsoTypeCheck NoPeriodBound NoQuasiPolynomial HSOP OnlyCyclotomicHilbSer
    NoPatching UseWeightsPatching NoWeights LinearOrderPatches CongOrderPatches
    MinimizePolyEquations NoHeuristicMinimization Lex RevLex DegLex
    TestArithOverflowFullCone TestArithOverflowDualMode TestArithOverflowDescent
    TestArithOverflowProjAndLift TestSmallPyramids TestLargePyramids TestLinearAlgebraGMP
    TestSimplexParallel TestLibNormaliz
    verbose convert_equations no_coord_transf list_polynomials
""")

#: options that a natural number follows
PARAMETERS = _words("""
    face_codim_bound parallel_threads decimal_digits block_size_hollow_tri expansion_degree
    nr_coeff_quasipol autom_codim_bound_vectors autom_codim_bound_mult gb_degree_bound
    gb_min_degree
""")

_NOT_COMPUTED = {
    "monoids that are not normal": """
        monoid IsSerreR1 SingularLocus CodimSingularLocus Representations MaxDegRepresentations
    """,
    "polynomial constraints": "polynomial_equations polynomial_inequalities",
    "Markov and Groebner bases": """
        lattice_ideal toric_ideal gb_weight GroebnerBasis MarkovBasis IsLatticeIdealToric
    """,
    "fusion rings": """
        fusion_type fusion_duality fusion_type_for_partition candidate_subring fusion_ring_map
        fusion_image_type fusion_image_duality fusion_image_ring modular_grading
        chosen_fusion_ring FusionRings SimpleFusionRings NonsimpleFusionRings SingleFusionRing
        FusionData InductionMatrices ModularGradings UseModularGrading
    """,
    "Normaliz's auxiliary files": "WritePreComp DistributedComp write_lp_file",
}
REFUSED = {word: topic for topic, words in _NOT_COMPUTED.items() for word in words.split()}

_KNOWN = sorted(
    {*EXTRA_COLUMNS, *SYNONYMS, *MODIFIERS, *GOALS, *SWITCHES, *PARAMETERS, *REFUSED}
    | {"constraints", "hom_constraints", "number_field", "polynomial"},
    key=lambda word: (word.lower(), word),
)
#: the words by their lower case; of two, the first is a goal and the second an input type
SPELLINGS = {key: list(words) for key, words in groupby(_KNOWN, str.lower)}


def refusal(word: str) -> str:
    hint = " (for the normalization, write normal_toric_ideal)" * word.endswith("_ideal")
    return f"{word} is not supported: {REFUSED[word]} are out of scope{hint}"


def suggestion(word: str) -> str:
    """A question that names the known word which looks most like this one, if any does."""
    close = get_close_matches(word[:40].lower(), SPELLINGS, n=1, cutoff=0.75)
    return f" (did you mean {' or '.join(SPELLINGS[close[0]])}?)" if close else ""
