<export>
  <row><name>Smith & Sons</name></row>
  <row><name>Jones</nmae></row>
  <row><name>Caf&eacute; Noir</name></row>
</export>
