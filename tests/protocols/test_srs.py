"""The SRS's signatures, faults of a whole request, registrars' text, and the log of actions."""

import csv
import io
import re
from datetime import timedelta
from xml.sax.saxutils import escape

import harness
from harness import gpg, resident, srs
from harness.srs import creation, document, form, post, update

WHOIS = '<Whois DomainName="a.example"/>'
CREATE = creation("a.example", ActionId="first")


class Case(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(clock="2030-01-15 12:00:00")
        self.service = srs.Service(self.registry)
        self.service.enrol("alpha", 500)

    def sign(self, text, name="alpha"):
        return gpg.key(name).sign(text, self.registry.now)

    def assert_faults(self, cases, **options):
        """Each case is an HTTP request and its error. Not even an ActionId is used up."""
        before = self.registry.admin("dump").stdout
        for number, (request, fault) in enumerate(cases):
            with self.subTest(number, fault=fault):
                reply = self.service.send(request, **options)
                self.assertEqual(reply.fault, fault, reply)
        self.assertEqual(self.registry.admin("dump").stdout, before)

    def assert_bad_signature(self, **signing):
        self.assert_faults([(self.service.message(CREATE, **signing), "SIG_INVALID")])


class Signatures(Case):
    def test_only_the_callers_signature_of_these_very_bytes_passes(self):
        self.service.enrol("beta", 501)
        text = document(CREATE)
        good = self.sign(text)
        inline = gpg.run("--armor", "--local-user", gpg.key("alpha").fingerprint, "--sign",
                         feed=text, time=self.registry.now).stdout
        self.assert_faults([(post(form(n=number, r=sent, s=signature)), "SIG_INVALID")
                            for number, sent, signature in [
            (500, text.replace(b"a.example", b"b.example"), good),
            (500, text + b"\n", good), (500, text.replace(b"\n", b"\r\n"), good),
            (500, text, self.sign(text, "beta")), (501, text, good), (777, text, good),
            ("alpha", text, good), (500, text, "no armour"), (500, text, good[:90]),
            (500, text, inline), (500, text, gpg.key("alpha").public)]])
        self.assertEqual(self.service.send(post(form(s=good, r=text, n=500))).errors, [None])

    def test_an_unknown_number_and_a_wrong_key_get_the_same_answer(self):
        text = document(WHOIS)
        errors = [self.service.send(post(form(n=number, r=text, s=self.sign(text, "beta"))))
                  .root.find("Error") for number in (500, 777)]
        self.assertEqual(*[list(error.itertext()) for error in errors])

    def test_each_of_several_keys_signs_until_it_expires_or_is_revoked(self):
        expiring, revoked = gpg.Key("expiring", lifetime="2030-02-01"), gpg.Key("revoked")
        keys = [expiring, revoked, gpg.key("alpha")]
        self.service.enrol("alpha", 500, keys=keys)
        for key in keys:
            self.service.do(WHOIS, key=key)
        signed_in_time = [self.service.message(CREATE, key=key) for key in keys[:2]]
        self.registry.set_clock("2030-02-03 12:00:00")
        revoked.revoke()
        self.service.enrol("alpha", 500, keys=keys)
        self.assert_faults([(request, "SIG_INVALID") for request in signed_in_time])
        self.service.do(CREATE)

    def test_sha1_needs_its_setting_and_md5_never_passes(self):
        key = gpg.Key("old client", "rsa2048")
        self.service.enrol("alpha", 500, keys=[key])
        self.service.do(WHOIS, key=key)
        self.assert_bad_signature(key=key, options=["--digest-algo", "SHA1"])
        self.registry.configure(allow_sha1="yes")
        self.service.do(WHOIS, key=key, options=["--digest-algo", "SHA1"])
        self.assert_bad_signature(key=key, options=["--digest-algo", "MD5"])

    def test_a_text_signature_passes_with_either_line_end(self):
        text = document(f"\n{WHOIS}\n")
        signature = gpg.key("alpha").sign(text, self.registry.now, ["--textmode"])
        for sent in (text, text.replace(b"\n", b"\r\n")):
            self.assertEqual(self.service.send(post(form(n=500, r=sent, s=signature))).errors,
                             [None])

    def test_a_clients_clock_may_be_a_little_ahead(self):
        text = document(WHOIS)
        signature = gpg.key("alpha").sign(text, self.registry.now + timedelta(minutes=1))
        self.assertEqual(self.service.send(post(form(n=500, r=text, s=signature))).errors, [None])

    def test_a_suspended_registrar_can_do_nothing(self):
        self.registry.admin("registrar", "suspend", "alpha")
        before = self.service.state()
        reply = self.service.ask(CREATE)
        self.assertEqual(reply.fault or reply.errors[0], "PERMISSION_DENIED")
        self.assertEqual(self.service.state(), before)

    def test_without_the_registrys_key_nothing_is_run(self):
        request, key = self.service.message(CREATE), self.registry.folder / "srs/registry.sec"
        key.rename(key.with_suffix(".away"))
        self.assertRegex(self.registry.request(request, "srs"), rb"\AHTTP/1.1 503 ")
        self.registry.srrp("QUERY DOMAIN", domain_name="a.example", expect=401)
        key.with_suffix(".away").rename(key)
        self.assertEqual(self.service.send(request).errors, [None])


class Faults(Case):
    def signed(self, text):
        return self.service.signed(text if isinstance(text, bytes) else text.encode())

    def test_the_first_fault_in_the_documented_order_is_reported(self):
        """Each request has its own fault, and all those that are checked later."""
        invalid = document("<DomainCreate/>", "9.0")
        broken = invalid[:-1]
        fields = {"n": 500, "r": broken, "s": "no armour"}
        self.assert_faults([
            (post(form(x="x" * 600000), "text/xml"), "REQUEST_TOO_LONG"),
            (post(form(n=500), "text/xml"), "WRONG_MIME_TYPE"),
            (post(form(n=500, r=broken)), "MISSING_POST_PARAMETERS"),
            (post(form(**fields, x=1)), "EXTRA_POST_PARAMETERS"),
            (post(form(**fields)), "SIG_INVALID"),
            (self.signed(broken), "XML_PARSE_ERROR"),
            (self.signed(invalid), "VERMAJOR_TOO_HIGH"),
            (self.signed(document("<DomainCreate/>")), "XML_PARSE_ERROR"),
            (self.signed(document(WHOIS + CREATE)), "INSECURE_UPDATE"),
            (self.signed(document("<DomainDetailsQry/>")), "INSECURE_UPDATE")], tls="none")

    def test_fields_and_documents_that_are_wrong(self):
        text = document(CREATE)
        whole = form(n=500, r=text, s=self.sign(text))
        self.assert_faults([
            (post(b""), "MISSING_POST_PARAMETERS"),
            (post(form(r=text, s=self.sign(text))), "MISSING_POST_PARAMETERS"),
            (post(whole + b"&n=500"), "EXTRA_POST_PARAMETERS"),
            (post(whole, "multipart/form-data; boundary=x"), "WRONG_MIME_TYPE"),
            *((self.signed(wrong), "XML_PARSE_ERROR") for wrong in [
                document(""), text.replace(b"NZSRSRequest", b"SRSRequest"), text + text,
                text.replace(b"Aroha", b"Aroh\xe4"), text.replace(b"Aroha", b"Aro\0ha"),
                text.replace(b"Aroha", b"Aro&#1;ha"), text.replace(b' ActionId="first"', b""),
                text.replace(b"Term=", b'Delegate="yes" Term='), document(CREATE + "<Shout/>"),
                document(CREATE + "<HandleDetailsQry/>")])])

    def test_get_messages_must_be_alone(self):
        reply = self.service.ask(WHOIS + '<GetMessages ActionId="first"/>')
        self.assertTrue(reply.fault or reply.errors[1], reply)

    def test_no_entity_is_declared_and_nothing_that_a_doctype_names_is_loaded(self):
        secret = self.registry.folder / "entities.dtd"
        secret.write_text('<!ENTITY name "a.example">')

        def with_doctype(rest, name="&name;"):
            return self.signed(document(WHOIS.replace("a.example", name)).replace(
                b"?>\n", f"?>\n<!DOCTYPE NZSRSRequest {rest}>\n".encode()))
        self.assert_faults([(with_doctype(rest), "XML_PARSE_ERROR") for rest in [
            '[<!ENTITY name "a.example">]', f'[<!ENTITY % all SYSTEM "{secret}"> %all;]',
            f'SYSTEM "{secret}"']] + [(with_doctype("[]", "a.example"), "XML_PARSE_ERROR")])
        for rest in ('SYSTEM "protocol.dtd"', ""):
            self.assertEqual(self.service.send(with_doctype(rest, "a.example")).errors, [None])

    def test_the_version_of_the_reply(self):
        for sent, answered in (("1.3", "2.0"), ("2.47", "2.0"), ("5.40", "5.40"), ("8.0", "8.0")):
            root = self.service.do(WHOIS, version=sent).root
            self.assertEqual(f"{root.get('VerMajor')}.{root.get('VerMinor')}", answered)

    def test_only_what_is_no_valid_post_gets_a_4xx(self):
        request = self.service.message(CREATE)
        length = re.search(rb"Content-Length: \d+\r\n", request)[0]
        for old, new, status in [
                (b"POST", b"GET", 405), (b" HTTP/1.1", b"", 400),
                (length, length + b"Content-Length: 5\r\n", 400),
                (length, length + b"Transfer-Encoding: chunked\r\n", 400),
                (b"Content-Length: ", b"Content-Length: -", 400),
                (b"Content-Length:", b"Content-Length :", 400)]:
            with self.subTest(new):
                self.assertRegex(self.registry.request(request.replace(old, new, 1), "srs"),
                                 rb"\AHTTP/1.1 %d " % status)
        self.assertNotIn(b" 200 ", self.registry.request(request[:-1], "srs")[:16])
        self.registry.srrp("QUERY DOMAIN", domain_name="a.example", expect=401)

    def test_a_post_as_other_libraries_send_it(self):
        head, _, body = self.service.message(WHOIS).partition(b"\r\n\r\n")
        chunked = re.sub(rb"Content-Length: \d+", b"Transfer-Encoding: chunked", head)
        for request in (
                head.replace(b"HTTP/1.1", b"HTTP/1.0").replace(b"/srs/registrar", b"/") +
                b"\r\n\r\n" + body,
                head.replace(b"urlencoded", b"URLencoded; charset=UTF-8") + b"\r\n\r\n" + body,
                chunked + b"\r\n\r\n%x\r\n%s\r\n0\r\n\r\n" % (len(body), body)):
            self.assertEqual(self.service.send(request).errors, [None])
        with self.registry.connect("srs") as connection:
            connection.send(head + b"\r\nExpect: 100-continue\r\n\r\n")
            self.assertEqual(connection.read(b"\r\n\r\n"), b"HTTP/1.1 100 Continue\r\n\r\n")
            connection.send(body)
            self.assertEqual(self.service.read(connection.read()).errors, [None])

    def test_each_response_has_the_front_ends_id_and_a_number_of_its_own(self):
        self.registry.configure(front_end_id=7)
        responses = [response for actions in (WHOIS * 2 + CREATE, WHOIS + creation("a.example"))
                     for response in self.service.ask(actions).responses]
        self.assertEqual({response.get("FeId") for response in responses}, {"7"})
        self.assertEqual(len({response.get("FeSeq") for response in responses}), 5)

    def test_a_failed_store_is_a_temporary_error_that_uses_up_no_id(self):
        self.registry.take_store_away()
        error = self.service.ask(CREATE).root.find(".//Error")
        self.assertEqual((error.get("ErrorId"), error.get("Hint")),
                         ("SYSTEM_ERROR", "TEMPORARY_SERVER_ERROR"))
        self.registry.bring_store_back()
        self.service.do(CREATE)


class ResidentFaults(Faults):
    registry_class = resident.Registry
    long_run = True


class Text(Case):
    MARKUP = "=1+1 <Error a=\"b\"/> ]]> &amp; 'ü' \U0001f331 %s %0a \\n"
    FORGED = 'x\ncode=200 command="DomainCreate"\r\n[domain]\tx'

    def test_markup_quotes_and_formulas_come_back_as_they_went(self):
        text = self.MARKUP
        quoted = escape(text, {'"': "&quot;"})
        action = creation("a.example", f"<AuditText>{quoted}</AuditText>", ActionId=text,
                          RegistrantRef=text).replace("Aroha Holder", quoted)
        self.service.do(action + f'<RegistrarUpdate Name="{quoted}"/>')
        reply = self.service.do(
            f'<DomainDetailsQry QryId="{quoted}"><FieldList RegistrantRef="1" RegistrarName="1" '
            'RegistrantContact="1" AuditText="1" LastActionId="1"/></DomainDetailsQry>')
        self.assertEqual([reply.responses[0].get("TransId"),
                          reply.find("Domain").get("RegistrantRef"),
                          reply.find("Domain").get("RegistrarName"),
                          reply.find("Domain/RegistrantContact").get("Name"),
                          reply.find("Domain/AuditDetails").get("ActionId"),
                          reply.find("Domain/AuditDetails/AuditText").text], [text] * 6)
        for words in (("registrar", "list"), ("domain", "list"), ("contact", "list"),
                      ("domain", "history", "a.example")):
            table = csv.reader(io.StringIO(self.registry.admin(*words, "--csv").stdout))
            self.assertEqual([cell for row in table for cell in row if cell.startswith("=")], [])
        self.assertIn("'=1+1 <Error", self.registry.admin("registrar", "list", "--csv").stdout)

    def test_line_breaks_forge_no_line_in_the_log_a_dump_or_whois(self):
        quoted = escape(self.FORGED, {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"})
        actions = [creation("a.example", f"<AuditText>{quoted}</AuditText>"),
                   creation("b.example", ActionId=self.FORGED),
                   creation("c.example", RegistrantRef=self.FORGED), creation(self.FORGED),
                   creation("d.example").replace("Aroha Holder", quoted),
                   f'<Whois DomainName="a.example" SourceIP="{quoted}" QryId="{quoted}"/>',
                   f'<RegistrarUpdate Name="{quoted}"/>']
        before = len(self.registry.log())
        reply = self.service.ask("".join(actions))
        self.assertEqual((reply.errors[0], reply.errors[3]), (None, "INVALID_FIELD"))
        self.assertEqual(reply.responses[5].get("TransId"), self.FORGED)
        lines = self.registry.log()[before:]
        self.assertEqual([line.count(' command="') for line in lines], [1] * len(actions), lines)
        dump = self.registry.admin("dump").stdout
        whois = self.registry.request(b"a.example\r\n", "whois").decode()
        for text in (dump, whois, self.registry.admin("domain", "history", "a.example").stdout):
            self.assertNotRegex(text, r"(?m)^code=200")
        with self.registry.edited_copy(lambda text: text) as copy:
            self.assertEqual(copy.admin("dump").stdout, dump)

    def test_no_udai_is_in_the_files_a_dump_or_the_log_and_no_person_in_the_log(self):
        self.service.enrol("beta", 501)
        udais = [self.service.do(CREATE).find("Domain").get("UDAI")]
        udais.append(self.service.do(update("a.example", NewUDAI=1)).find("Domain").get("UDAI"))
        self.service.do(f'<UDAIValidQry DomainName="a.example" UDAI="{udais[0]}"/>', "beta")
        moved = self.service.do(update("a.example", UDAI=udais[1]), "beta")
        udais.append(moved.find("Domain").get("UDAI"))
        self.registry.admin("backup", "backup")
        dump = self.registry.admin("dump").stdout
        files = b"".join(path.read_bytes() for path in self.registry.folder.rglob("*")
                         if path.is_file())
        self.assertIn(b"Aroha Holder", files)
        for udai in udais:
            self.assertGreaterEqual(len(udai), 16)
            self.assertFalse(udai.encode() in files or udai in dump, "a UDAI is readable")
        self.assertNotRegex("\n".join(self.registry.log()), "(?i)aroha")
        notices = self.service.do("<GetMessages><TransDateRange/></GetMessages>")
        self.assertNotIn(udais[2].encode(), notices.document)


class ActionLog(Case):
    def details(self, action_id="first"):
        """The request and its signature, and then the reply and its signature."""
        reply = self.service.do(f'<ActionDetailsQry ActionId="{action_id}"/>')
        return [reply.find(f"{side}/{part}").text.encode()
                for side in ("RawRequest", "RawResponse") for part in ("XML", "Signature")]

    def test_the_request_and_the_reply_verify_again_also_with_crlf(self):
        text = document(f"\n\t{WHOIS}\n{CREATE}\n<!-- ]]> ü -->{creation('b.test', ActionId='no')}")
        text = text.replace(b"\n", b"\r\n")
        reply = self.service.send(self.service.signed(text))
        self.assertEqual(reply.errors, [None, None, "INVALID_FIELD"])
        self.service.do(CREATE)
        for action_id in ("first", "no"):
            request, request_signature, response, response_signature = self.details(action_id)
            self.assertEqual((request, response), (text, reply.document))
            self.assertEqual(gpg.Keyring(gpg.key("alpha").public).verify(
                request, request_signature, self.registry.now), "00")
            self.assertEqual(self.service.keyring.verify(response, response_signature,
                                                         self.registry.now), "00")

    def test_after_a_change_of_key_the_earlier_one_opens_the_old_texts(self):
        udai = self.service.do(CREATE).find("Domain").get("UDAI")
        old_keyring, old_details = self.service.keyring, self.details()
        self.registry.configure(key="srs/new.sec")
        self.registry.admin("srs-key", "create")
        self.service.keyring = gpg.Keyring(self.registry.admin("srs-key", "show").stdout)
        before = self.service.state()
        reply = self.service.ask(CREATE + '<ActionDetailsQry ActionId="first"/>')
        self.assertEqual(reply.errors, ["ACTION_ID_ALREADY_USED", "ACTION_UNKNOWN"])
        self.assertIn("perhaps for this same action", reply.all("Error/Description")[0].text)
        self.registry.configure(earlier_key="registry.sec")
        self.assertIn("earlier-key", self.registry.admin("srs-key", "show", status=1).stderr)
        self.registry.configure(earlier_key="srs/registry.sec")
        reply = self.service.do(CREATE)
        self.assertEqual(reply.find("Domain").get("UDAI"), udai)
        self.assertIsNone(old_keyring.verify(reply.document, reply.signature, self.registry.now))
        self.assertEqual(self.details(), old_details)
        self.assertEqual(self.service.state(), before)

    def test_a_dump_carries_the_ids_the_texts_and_the_registrars_keys(self):
        udai = self.service.do(CREATE).find("Domain").get("UDAI")
        details = self.details()
        copy = self.enterContext(self.registry.edited_copy(lambda dump: dump))
        copy.configure(key=self.registry.folder / "srs/registry.sec")
        self.service.registry = copy
        self.assertEqual(self.service.do(CREATE).find("Domain").get("UDAI"), udai)
        self.assertEqual(self.service.ask(creation("b.example", ActionId="first")).errors,
                         ["ACTION_ID_ALREADY_USED"])
        self.assertEqual(self.details(), details)


class Libraries(Case):
    def load_trace(self, request, protocol, answer):
        """The dynamic linker's account of one process."""
        start = self.registry.folder / f"linker-{protocol}"
        self.assertIn(answer, self.registry.request(request, protocol, LD_DEBUG="files",
                                                    LD_DEBUG_OUTPUT=str(start)))
        return "".join(path.read_text() for path in start.parent.glob(f"{start.name}.*"))

    def test_where_the_srs_is_set_up_srrp_still_loads_neither_librnp_nor_openssl(self):
        trace = self.load_trace(self.registry.message("CREATE DOMAIN", domain_name="a.example"),
                                "srrp", b"200 ")
        self.assertIn("libc.so", trace)
        self.assertEqual(re.findall(r"lib(?:rnp|ssl|crypto)\b", trace), [])
        self.assertIn("librnp", self.load_trace(self.service.message(WHOIS), "srs", b"Active"))
