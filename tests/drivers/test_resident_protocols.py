"""The transcripts and the model test on a resident server, with one-shot processes beside it."""

from harness import resident
from model import test_model


class Transcripts(resident.all_transcripts(resident.Crowded)):
    pass


class Model(test_model.Model):
    registry_class = resident.Mixed
