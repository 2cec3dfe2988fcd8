<?xml version="1.0" encoding="UTF-8"?>
<NZSRSRequest VerMajor="2" VerMinor="0">
  <DomainDetailsQry MaxResults="10">
    <DomainNameFilter>k*.example</DomainNameFilter>
    <FieldList Status="1" NameServers="1" BilledUntil="1"/>
  </DomainDetailsQry>
</NZSRSRequest>
