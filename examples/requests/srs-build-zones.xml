<?xml version="1.0" encoding="UTF-8"?>
<NZSRSRequest VerMajor="2" VerMinor="0">
  <!-- For the role Registry. A date in the past means now. Each run needs a new ActionId. -->
  <BuildDnsZoneFiles ActionId="zones-1">
    <RunDate Year="2020" Month="1" Day="1" Hour="0" Minute="0"/>
  </BuildDnsZoneFiles>
</NZSRSRequest>
