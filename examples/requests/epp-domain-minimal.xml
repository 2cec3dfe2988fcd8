<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <create>
      <domain:create xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>tea.example</domain:name>
        <domain:authInfo><domain:pw/></domain:authInfo>
      </domain:create>
    </create>
    <clTRID>example-domain-minimal</clTRID>
  </command>
</epp>
