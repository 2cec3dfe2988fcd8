"""RDAP's use of HTTP (RFC 7480): methods, CORS, the choice of a form, and the base of links."""

from harness import rdap, rdap_case
from harness.rdap_case import BASE, KIWI, MEDIA_TYPE

PAGE = "text/html; charset=utf-8"


class Methods(rdap_case.Case):
    def test_head_is_get_without_the_body(self):
        self.start_with_kiwi()
        connection = self.open()
        for target, status in ((KIWI, 200), ("/nameserver/ns1.kiwi.example", 200), ("/help", 200),
                               ("/entity/alpha", 200), ("/nameservers?ip=192.0.2.1", 200),
                               ("/domain/free.example", 404), ("/domain/%", 400), ("/ip/1", 501)):
            for accept in None, rdap.BROWSER:
                head = rdap.ask(connection, target, "HEAD", accept=accept)
                whole = rdap.ask(connection, target, accept=accept)
                self.assertEqual((head.status, whole.status), (status, status))
                self.assertEqual(head.headers, whole.headers)
        self.assertEqual(rdap.ask(connection, KIWI, "HEAD", connection="close").status, 200)
        self.assertEqual(connection.read(), b"")

    def test_a_script_on_any_site_may_ask_but_without_credentials(self):
        self.start()
        connection, origin = self.open(), "https://site.test"
        for target in KIWI, "/domain/%", "*":
            answer = rdap.ask(connection, target, "OPTIONS", origin=origin,
                              access_control_request_method="GET",
                              access_control_request_headers="x-trace")
            self.assertEqual(answer.status, 204)
            self.assertNotIn("content-length", answer.headers)  # RFC 9110 section 8.6
            self.assertEqual({answer.headers["allow"],
                              answer.headers["access-control-allow-methods"]},
                             {"GET, HEAD, OPTIONS"})
            self.assertEqual(answer.headers["access-control-allow-headers"], "*")
        headers = rdap.ask(connection, "/help", origin=origin, cookie="a=1").headers
        self.assertEqual(headers["access-control-allow-origin"], "*")
        self.assertEqual({"access-control-allow-credentials", "set-cookie"} & set(headers), set())

    def test_other_methods_are_refused_and_change_nothing(self):
        self.start_with_kiwi()
        before = self.found(KIWI)
        for method in "POST", "PUT", "DELETE", "PATCH", "TRACE", "CONNECT", "get", "FETCH":
            answer = self.get(KIWI, method)
            self.assert_error(answer, 405)
            self.assertEqual(answer.headers["allow"], "GET, HEAD, OPTIONS")
        self.assert_last(self.open(rdap.message(KIWI, "POST", content_length=2) + b"{}"), 405)
        self.assertEqual(self.found(KIWI), before)

    def test_only_a_client_that_prefers_html_gets_the_page(self):
        self.start_with_kiwi()
        connection, expected = self.open(), self.found(KIWI)
        for accept in (None, "", "*/*", MEDIA_TYPE, "application/json", "image/png", ";;,=q",
                       f"text/html, {MEDIA_TYPE}", "application/json, text/html",
                       "text/html;q=0", "text/html;q=0.5, */*", "text/htmlx",
                       "text/html;q=0.1, application/*",
                       "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2",  # Java's default
                       f"text/html;q=0.8, {MEDIA_TYPE};q=0.9"):
            answer = rdap.ask(connection, KIWI, accept=accept)
            self.assertEqual((answer.headers["content-type"], answer.headers["vary"], answer.json),
                             (MEDIA_TYPE, "Accept", expected), accept)
        for accept in (rdap.BROWSER, "text/html", "TEXT/HTML; charset=utf-8", "text/html, */*",
                       f"{MEDIA_TYPE};q=0.1, text/html;q=0.2"):
            for target, status in (KIWI, 200), ("/domain/free.example", 404), ("/nothing", 400):
                answer = rdap.ask(connection, target, accept=accept)
                self.assertEqual((answer.status, answer.headers["content-type"],
                                  answer.headers["vary"]), (status, PAGE, "Accept"), accept)
        for query, media_type in (("?format=json", "application/json"), ("?format=xml", PAGE),
                                  ("?a=1&format=json", "application/json")):
            answer = rdap.ask(connection, KIWI + query, accept=rdap.BROWSER)
            self.assertEqual((answer.headers["content-type"],
                              answer.headers["x-content-type-options"]), (media_type, "nosniff"))
        self.assertEqual(answer.json["handle"], expected["handle"])
        self.assertEqual(self.found(KIWI + "?format=json")["handle"], expected["handle"])
        self.assertIn("nameserverSearchResults",
                      rdap.page(self.registry, "/nameservers?ip=192.0.2.1&format=json").json)


class Links(rdap_case.Case):
    def assert_base(self, answer, base):
        self.assertEqual(answer.status, 200, answer)
        url = base + "domain/kiwi.example"
        self.assertEqual(answer.json["links"][0], rdap_case.link(url, "self", url))
        self.assertEqual(answer.json["entities"][0]["links"][0]["href"], base + "entity/alpha")

    def test_by_default_they_start_with_the_requests_host(self):
        self.start_with_kiwi()
        for host in "other.test", "other.test:8080", "192.0.2.1:80", "[2001:db8::1]:8080":
            self.assert_base(self.get(KIWI, host=host), f"http://{host}/")
        self.assert_base(self.get(KIWI, x_forwarded_host="other.test", x_forwarded_proto="https",
                                  forwarded="host=other.test"), BASE)
        # RFC 9112 section 3.2.2: a target that is a whole URL overrides Host.
        self.assert_base(self.get("http://other.test:81" + KIWI), "http://other.test:81/")
        self.assertEqual(self.found("http://other.test")["notices"][0]["title"], "Help")
        self.assert_base(rdap.Answer(self.open(b"GET /domain/kiwi.example HTTP/1.0\r\n\r\n")),
                         "http://localhost/")

    def test_behind_a_tls_proxy_they_are_https(self):
        class BehindProxy(self.registry_class):
            def command(self, program, *arguments):
                return super().command(program, *["--tls", "proxy"] * (program == "srrpd"),
                                       *arguments)
        self.registry_class = BehindProxy
        self.start_with_kiwi()
        self.assert_base(self.get(KIWI), f"https://{rdap.HOST}/")

    def test_the_setting_overrides_the_request_and_its_path_is_optional(self):
        self.start_with_kiwi(url="https://rdap.nic.test")
        for target in KIWI, "http://other.test" + KIWI:
            self.assert_base(self.get(target, host="other.test"), "https://rdap.nic.test/")
        self.configure(url="https://nic.test:8443/rdap/v1")
        for target in KIWI, "/rdap/v1" + KIWI, "https://nic.test:8443/rdap/v1" + KIWI:
            self.assert_base(self.get(target), "https://nic.test:8443/rdap/v1/")
        for target in "/rdap/v1", "/rdap/v1/", "/rdap/v1?a=1", "/rdap/v1/help":
            self.assertEqual(self.found(target)["notices"][0]["title"], "Help")
        for target in "/rdap" + KIWI, "/rdap/v12" + KIWI, "/rdap/v1domain/kiwi.example":
            self.assert_error(self.get(target), 400)

    def test_stray_slashes_are_forgiven_and_an_odd_query_stays_a_url(self):
        self.start_with_kiwi()
        for target in "/" + KIWI, KIWI + "/":
            self.assertEqual(self.found(target)["ldhName"], "kiwi.example")
        self.assertEqual(self.found(KIWI + '?a="<b>\\é%41')["links"][1]["value"],
                         BASE + "domain/kiwi.example?a=%22%3Cb%3E%5C%C3%A9%41")
