"""The SRRP transcripts, through one-shot processes on Berkeley DB."""

from harness import transcript

globals().update(transcript.test_classes(__name__, "srrp"))
