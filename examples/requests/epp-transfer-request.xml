<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <transfer op="request">
      <domain:transfer xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>cafe.example</domain:name>
        <domain:authInfo>
          <domain:pw>q7Rv2-Lk9xT4mWz8-Hc3nB6yPd5s</domain:pw>
        </domain:authInfo>
      </domain:transfer>
    </transfer>
    <clTRID>example-transfer-request</clTRID>
  </command>
</epp>
