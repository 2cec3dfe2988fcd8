<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <delete>
      <host:delete xmlns:host="urn:ietf:params:xml:ns:host-1.0">
        <host:name>ns1.cafe.example</host:name>
      </host:delete>
    </delete>
    <clTRID>example-host-delete</clTRID>
  </command>
</epp>
