"""The SRS on a rig: requests that are signed once and may be sent many times."""

import types

from harness import protocol_options, srs

NUMBERS = {"alpha": 500, "beta": 501}
TEMPORARY = {"SYSTEM_ERROR", "UNDETERMINED_RESULT"}
ONE_SHOT = ("srrpd", *protocol_options("srs"))


def enable(rig):
    """Returns an srs.Service that signs requests and reads replies. The rig sends them."""
    service = srs.Service(types.SimpleNamespace(
        folder=rig.folder, secrets=rig.secrets, now=None,
        add_protocols=lambda *protocols: rig.add_listener("srs"),
        admin=lambda *words: types.SimpleNamespace(stdout=rig.admin(*words))))
    for registrar, number in NUMBERS.items():
        service.enrol(registrar, number)
    return service


def acknowledged(service, output):
    """The Domain of each write that succeeded, by ActionId. Any error must be a temporary one."""
    if not output:
        return {}
    reply = service.read(output.encode())
    assert {reply.fault, *reply.errors} <= {None, *TEMPORARY}, reply
    return {response.get("TransId"): response.find("Domain")
            for response, error in zip(reply.responses, reply.errors) if not error}
