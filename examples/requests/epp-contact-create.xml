<?xml version="1.0" encoding="UTF-8"?>
<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">
  <command>
    <create>
      <contact:create xmlns:contact="urn:ietf:params:xml:ns:contact-1.0">
        <contact:id>cafe-owner</contact:id>
        <contact:postalInfo type="int">
          <contact:name>Domain Holder</contact:name>
          <contact:addr>
            <contact:street>1 Example Street</contact:street>
            <contact:city>Wellington</contact:city>
            <contact:cc>NZ</contact:cc>
          </contact:addr>
        </contact:postalInfo>
        <contact:voice>+64.45550100</contact:voice>
        <contact:email>holder@cafe.example</contact:email>
        <contact:authInfo>
          <contact:pw/>
        </contact:authInfo>
      </contact:create>
    </create>
    <clTRID>example-contact-create</clTRID>
  </command>
</epp>
