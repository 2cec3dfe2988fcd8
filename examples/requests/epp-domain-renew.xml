<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <renew>
      <domain:renew xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>cafe.example</domain:name>
        <!-- Put in the day of the exDate that an info gives. -->
        <domain:curExpDate>2030-01-15</domain:curExpDate>
        <domain:period unit="y">1</domain:period>
      </domain:renew>
    </renew>
    <clTRID>example-domain-renew</clTRID>
  </command>
</epp>
