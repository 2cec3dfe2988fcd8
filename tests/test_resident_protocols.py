"""The transcripts and the model test on a resident server, with one-shot processes beside it."""

import resident
import test_model


class Transcripts(resident.all_transcripts(resident.Crowded)):
    pass


class Model(test_model.Model):
    registry_class = resident.Mixed
