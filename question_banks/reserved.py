"""The ids that no course may give to a family of its own.

The list never grows. A course may have used any other id before a built-in family took it, so there
the course's family wins.
"""

_IDS = """
    cayley-hamilton circuit-model controllability controllable-decomposition controllable-form
    discrete-bibo discrete-controllability discrete-steering equivalence external-stability
    gramian interconnection internal-stability jordan-form jordan-structure jordan-tests
    kalman-decomposition kalman-filter kharitonov laplace linear-ode linearization lqr
    ltv-controllability ltv-observability lyapunov matrix-exponential mechanical-model
    minimal-realization minimality observability observable-decomposition observable-form
    observer ode-realization output-feedback parameter-controllability pole-placement
    realization reduced-observer reference-tracking routh routh-parameter sampling separable-ode
    stabilizability stabilizing-feedback state-response subspaces transfer-function
"""

RESERVED = frozenset(_IDS.split())
