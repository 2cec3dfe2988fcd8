"""The transcripts and the model test on a resident server, with one-shot processes beside it."""

import harness
from harness import resident
from model import test_model


@harness.long_run
@harness.variant
class Transcripts(resident.all_transcripts(resident.Crowded)):
    pass


class Model(test_model.Model):
    registry_class = resident.Mixed
    protocols = ("srrp", "rrp", "epp")


@harness.long_run
@harness.sanitized_in_ci
class ModelWithSrs(test_model.Model):
    registry_class = resident.Mixed
