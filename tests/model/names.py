"""The few values that random commands draw from, so that they meet each other often."""

DOMAINS = ["a.ex", "b.ex", "aa.ex", "xn--bcher-kva.ex", "a.tv", "sub.a.tv"]
ODD_DOMAINS = ["bad.ex", "sub.bad.tv", "sub.a.ex", "out.net"]
HOSTS = ["ns1.a.ex", "ns2.a.ex", "ns1.b.ex", "aa.ex", "ns1.sub.a.tv", "ns1.out.net", "ns2.out.net"]
ADDRESSES = [*(f"8.8.8.{number}" for number in range(1, 9)), "2600::1", "2600::2", "10.0.0.1"]
SECRETS = ["one", "two = 2", ""]
DS = [f"{tag} 13 2 {'AB' * 32}" for tag in (1, 2)]
