"""RST's cases for domains, hosts and contacts, for each thing that an operator can declare.

A test's name has its case: `tests/run --all epp_14` runs epp-14. Those that are about the
connection are in test_rst_connections.py.
"""

import harness
from conformance import rst
from conformance.rst_contacts import ContactCases, ThinCases
from conformance.rst_domains import DomainCases, RedemptionCases
from conformance.rst_hosts import HostAttributeCases, HostObjectCases
from harness import postgresql, resident


def declare(**declared):
    """The base classes for a registry with these attributes of rst.Case: the cases that apply."""
    case = type("Case", (rst.Case,), declared)
    return (DomainCases, HostObjectCases if case.has_host_objects else HostAttributeCases,
            ContactCases if case.has_contacts else ThinCases,
            *([RedemptionCases] if case.has_grace_periods else []), case)


class ObjectsDsThick(*declare()):
    pass


@harness.long_run
@harness.sanitized_in_ci
class ObjectsKeysThin(*declare(takes_keys=True, has_contacts=False)):
    pass


@harness.long_run
@harness.sanitized_in_ci
class AttributesDsThin(*declare(has_host_objects=False, has_contacts=False)):
    pass


@harness.long_run
@harness.sanitized_in_ci
class AttributesKeysThick(*declare(has_host_objects=False, takes_keys=True)):
    pass


@harness.long_run
@harness.sanitized_in_ci
class NoGracePeriods(*declare(has_grace_periods=False)):
    pass


@harness.long_run
@harness.variant
class Resident(*declare()):
    registry_class = resident.Registry


@harness.long_run
@harness.variant
class PostgreSQL(*declare()):
    registry_class = postgresql.Registry


@harness.long_run
@harness.variant
class ResidentPostgreSQL(*declare(has_host_objects=False, takes_keys=True, has_contacts=False)):
    registry_class = postgresql.ResidentRegistry
