<?xml version="1.0" encoding="UTF-8"?>
<NZSRSRequest VerMajor="2" VerMinor="0">
  <DomainUpdate ActionId="order-2" Renew="1" Term="12">
    <DomainNameFilter>kiwi.example</DomainNameFilter>
  </DomainUpdate>
</NZSRSRequest>
