"""Where today's answers differ from the release's, in its transcripts and in `story`, and why."""

from collections import namedtuple

# A line of the release's transcript, and the line that today's programs must match instead.
Line = namedtuple("Line", "file old new reason")
TRANSCRIPTS = [
    Line("srrp/domains.txt",
         "> domain-auth=sesame\n< 411 Access denied\n< text=*court order 17\n",
         "> domain-auth=sesame\n< 411 Access denied\n"
         "< text=garden.example is locked by the registry\n",
         "A registrar that tried a transfer was told the operator's reason for a lock."),
    Line("lifecycle/operator.txt",
         "(your domains use its name servers) by operator: fraud\n",
         "(your domains use its name servers) by operator\n",
         "Other registrars were told the operator's reason for a deletion."),
]

# A question of story.read, a part of the release's answer to it, and what stands there today.
Answer = namedtuple("Answer", "question old new reason")
REASON = "Zo\\u00eb's order (no. 7)"
LOCKED = "A transfer was shown as pending under a lock, though it could not be approved."
HOST = "A name server outside the zones that a delegation uses was said not to exist."
ANSWERS = [
    Answer("domain list --json", f"{REASON}; pending-transfer to beta", REASON, LOCKED),
    Answer("alpha QUERY DOMAIN domain-name=pending-locked.example",
           "text=Condition: pending-transfer to beta\n", "", LOCKED),
    Answer("whois pending-locked.example", "Domain Status: pendingTransfer\n", "", LOCKED),
    Answer("beta QUERY DOMAIN domain-name=moved.example", f"text=Reason: {REASON}\n", "",
           "A domain's new sponsor was shown the reasons that the operator gave to the old one."),
    Answer("host show ns1.host.test",
           "exit 1\nsrrpadm: the name server ns1.host.test is not registered",
           "exit 0\nhost-name=ns1.host.test\nregistrar-id=alpha\nautomatic=yes", HOST),
    Answer("whois nameserver ns1.host.test", 'No match for "ns1.host.test".',
           "Server Name: ns1.host.test\nRegistrar: Müller & Söhne", HOST),
]
