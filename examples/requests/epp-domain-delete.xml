<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <delete>
      <domain:delete xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>cafe.example</domain:name>
      </domain:delete>
    </delete>
    <clTRID>example-domain-delete</clTRID>
  </command>
</epp>
