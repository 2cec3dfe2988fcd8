<?xml version="1.0" encoding="UTF-8"?>
<NZSRSRequest VerMajor="2" VerMinor="0">
  <Whois DomainName="kiwi.example"/>
</NZSRSRequest>
