<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <update>
      <domain:update xmlns:domain="urn:ietf:params:xml:ns:domain-1.0">
        <domain:name>cafe.example</domain:name>
        <domain:chg>
          <domain:registrant>cafe-owner</domain:registrant>
        </domain:chg>
      </domain:update>
    </update>
    <clTRID>example-domain-update</clTRID>
  </command>
</epp>
