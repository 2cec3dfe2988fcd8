<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <create>
      <domain:create xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>cafe.example</domain:name>
        <domain:period unit="y">2</domain:period>
        <domain:ns>
          <domain:hostObj>ns.example.org</domain:hostObj>
        </domain:ns>
        <domain:authInfo>
          <domain:pw>q7Rv2-Lk9xT4mWz8-Hc3nB6yPd5s</domain:pw>
        </domain:authInfo>
      </domain:create>
    </create>
    <clTRID>example-domain-create</clTRID>
  </command>
</epp>
