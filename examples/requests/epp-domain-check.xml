<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <check>
      <domain:check xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>cafe.example</domain:name>
        <domain:name>bakery.example</domain:name>
      </domain:check>
    </check>
    <clTRID>example-domain-check</clTRID>
  </command>
</epp>
