<?xml version="1.0" encoding="UTF-8"?>
<NZSRSRequest VerMajor="2" VerMinor="0">
  <DomainCreate ActionId="order-1" DomainName="kiwi.example" Term="12">
    <RegistrantContact Name="Kiwi Orchards" Email="office@kiwi.example">
      <PostalAddress Address1="1 Example Street" City="Wellington" CountryCode="NZ"/>
      <Phone CountryCode="64" AreaCode="4" LocalNumber="5550100"/>
    </RegistrantContact>
    <NameServers>
      <Server FQDN="ns1.example.net"/>
      <Server FQDN="ns2.example.net"/>
    </NameServers>
  </DomainCreate>
</NZSRSRequest>
