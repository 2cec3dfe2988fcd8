"""RDAP's tests again, on a resident server and on PostgreSQL.

`make test` has HTTP's on a resident server, and those that read the store on PostgreSQL. Each class
here is a job that may have to start PostgreSQL, so the tests are gathered into a few.
"""

import harness
from harness import postgresql, rdap_case
from protocols import (test_rdap_answers, test_rdap_bad_input, test_rdap_connections,
                       test_rdap_http, test_rdap_profile, test_rdap_redaction, test_rdap_registrars,
                       test_rdap_settings, test_rdap_statuses)

HTTP = (test_rdap_http.Methods, test_rdap_http.Links, test_rdap_connections.Connections)
LOOK_UPS = (test_rdap_answers.WholeAnswers, test_rdap_answers.Searches, test_rdap_registrars.Loaded)
THE_REST = (test_rdap_answers.Domains, test_rdap_registrars.Registrars, test_rdap_profile.Profile,
            test_rdap_statuses.Statuses, test_rdap_redaction.Redaction, test_rdap_settings.Terms)


class ResidentPostgresqlRegistry(postgresql.Registry, rdap_case.ResidentRegistry):
    pass


class ResidentHttp(*HTTP):
    registry_class = rdap_case.ResidentRegistry


class ResidentBadInput(test_rdap_bad_input.BadInput):
    registry_class = rdap_case.ResidentRegistry


@harness.long_run
@harness.variant
class ResidentAnswers(*LOOK_UPS, *THE_REST):
    registry_class = rdap_case.ResidentRegistry


@harness.long_run
@harness.variant
class OneShotOnPostgresql(*HTTP, *LOOK_UPS, *THE_REST):
    registry_class = postgresql.Registry


class ResidentLookUpsOnPostgresql(*LOOK_UPS):
    registry_class = ResidentPostgresqlRegistry


@harness.long_run
@harness.variant
class ResidentOnPostgresql(*HTTP, *THE_REST, test_rdap_connections.Resident):
    registry_class = ResidentPostgresqlRegistry
