<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <create>
      <host:create xmlns:host="urn:ietf:params:xml:ns:host-1.0">
        <host:name>ns.example.org</host:name>
      </host:create>
    </create>
    <clTRID>example-host-create</clTRID>
  </command>
</epp>
