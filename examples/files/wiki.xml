<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/">
  <siteinfo>
    <sitename>Weather Wiki</sitename>
  </siteinfo>
  <page>
    <title>Fog</title>
    <revision>
      <id>101</id>
      <timestamp>2024-02-29T08:00:00Z</timestamp>
      <text bytes="12" xml:space="preserve">A low cloud.</text>
    </revision>
    <revision>
      <id>107</id>
      <timestamp>2024-03-02T17:30:00Z</timestamp>
      <text bytes="22" xml:space="preserve">A cloud on the ground.</text>
    </revision>
  </page>
  <page>
    <title>Hail</title>
    <revision>
      <id>112</id>
      <timestamp>2024-03-05T11:15:00Z</timestamp>
      <text bytes="15" xml:space="preserve">Ice that falls.</text>
    </revision>
  </page>
</mediawiki>
