"""The transcripts and the model test on PostgreSQL, one-shot and resident."""

import harness
from harness import postgresql, resident
from model import test_model


@harness.long_run
@harness.variant
class OneShotTranscripts(resident.all_transcripts(postgresql.Registry)):
    pass


@harness.variant
class ResidentTranscripts(resident.all_transcripts(postgresql.ResidentRegistry)):
    pass


class MixedRegistry(postgresql.Registry, resident.Mixed):
    pass


@harness.long_run
@harness.sanitized_in_ci
class Model(test_model.Model):
    registry_class = MixedRegistry
