<!DOCTYPE wiki [<!ENTITY e "é">]>
<wiki xmlns="urn:wiki">
  <name>Wiki</name>
  <page>
    <title>Caf&e;</title>
    <rev>1</rev>
    <rev>2</rev>
    <rev>3</rev>
  </page>
  <page>
    <title>Tea</title>
    <rev>4</rev>
    <rev>5</rev>
  </page>
</wiki>
