"""The words of Normaliz's format: those that we understand, and those that we refuse by name."""

from difflib import get_close_matches
from itertools import groupby


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


INHOMOGENEOUS = _words("""
    vertices inhom_inequalities inhom_equations inhom_excluded_faces
    add_vertices add_inhom_inequalities add_inhom_equations
""")
STRICT = _words("strict_inequalities strict_signs")
VECTORS = _words("grading dehomogenization projection_coordinates scale signs strict_signs")

#: for each input type, how much longer than ``amb_space`` its rows are
EXTRA_COLUMNS = {
    **dict.fromkeys(INHOMOGENEOUS, 1),
    **dict.fromkeys(
        VECTORS
        | _words("""
            cone subspace inequalities equations excluded_faces strict_inequalities
            extreme_rays support_hyperplanes maximal_subspace
            add_cone add_subspace add_inequalities add_equations
        """),
        0,
    ),
    "polytope": -1,
}

#: older names of input types
SYNONYMS = {"integral_closure": "cone"}

#: bare words that describe the input
MODIFIERS = _words("nonnegative no_pos_orth_def total_degree")

#: goals whose answers are part of every output file
HULL_GOALS = _words("""
    SupportHyperplanes ExtremeRays VerticesOfPolyhedron Equations MaximalSubspace IsPointed
    Generators Sublattice Rank AffineDim RecessionRank EmbeddingDim IsInhomogeneous
    Grading GradingDenom Dehomogenization ExcludedFaces IsDeg1ExtremeRays
    InternalIndex ExternalIndex
""")
#: the kinds of triangulation that differ from the default one
TRIANGULATIONS = _words("""
    PlacingTriangulation PullingTriangulation AllGeneratorsTriangulation LatticePointTriangulation
""")
GROUPS = _words("""
    Automorphisms RationalAutomorphisms EuclideanAutomorphisms CombinatorialAutomorphisms
    AmbientAutomorphisms InputAutomorphisms
""")
GOALS = (
    HULL_GOALS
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

#: bare words that shorten the output, or only steer Normaliz's own algorithms
SWITCHES = _words("""
    NoExtRaysOutput NoSuppHypsOutput NoMatricesOutput NoHilbertBasisOutput NoEmptyOutput
    OutputOnInterrupt BinomialsPacked KeepOrder NoGradingDenom GradingIsPositive
    DefaultMode DualMode PrimalMode BigInt LongLong ShortInt FixedPrecision Dynamic Static
    Approximate Projection ProjectionFloat NoProjection NoCoarseProjection NoLLL NoRelax
    BottomDecomposition NoBottomDec NoSubdivision NoNestedTri Symmetrize NoSymmetrization
    Descent NoDescent SignedDec NoSignedDec ExploitAutomsVectors ExploitAutomsMult
    ExploitIsosMult StrictIsoTypeCheck NoPeriodBound NoQuasiPolynomial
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
    "Hilbert bases and monoids": """
        HilbertBasis ModuleGeneratorsOverOriginalMonoid OriginalMonoidGenerators ModuleRank
        IsDeg1HilbertBasis IsIntegrallyClosed WitnessNotIntegrallyClosed IsGorenstein
        GeneratorOfInterior IsSerreR1 SingularLocus CodimSingularLocus ClassGroup UnitGroupIndex
        Representations MaxDegRepresentations UnimodularTriangulation
        monoid hilbert_basis_rec_cone open_facets
    """,
    "Hilbert and Ehrhart series": """
        HilbertSeries HilbertQuasiPolynomial EhrhartSeries EhrhartQuasiPolynomial HSOP
        OnlyCyclotomicHilbSer StanleyDec BasicStanleyDec InclusionExclusionData
    """,
    "sublattices and congruences": """
        lattice saturation cone_and_lattice normalization offset rational_lattice
        rational_offset generated_lattice generated_sublattice congruences inhom_congruences
        Congruences
    """,
    "polynomial constraints, weights and integrals": """
        polynomial polynomial_equations polynomial_inequalities Integral EuclideanIntegral
        VirtualMultiplicity WeightedEhrhartSeries WeightedEhrhartQuasiPolynomial
    """,
    "ideals": """
        lattice_ideal toric_ideal normal_toric_ideal rees_algebra gb_weight GroebnerBasis
        MarkovBasis IsLatticeIdealToric IsReesPrimary ReesPrimaryMultiplicity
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
    | {"constraints", "hom_constraints", "number_field"},
    key=lambda word: (word.lower(), word),
)
#: the words by their lower case; of two, the first is a goal and the second an input type
SPELLINGS = {key: list(words) for key, words in groupby(_KNOWN, str.lower)}


def refusal(word: str) -> str:
    return f"{word} is not supported: {REFUSED[word]} are out of scope"


def suggestion(word: str) -> str:
    """A question that names the known word which looks most like this one, if any does."""
    close = get_close_matches(word[:40].lower(), SPELLINGS, n=1, cutoff=0.75)
    return f" (did you mean {' or '.join(SPELLINGS[close[0]])}?)" if close else ""
