<?xml version="1.0" encoding="UTF-8"?>
<shop>
  <name>Nuts &amp; Bolts</name>
  <item id='1'><title>Nut</title><price>0.20</price></item>
  <item id='2'>
    <title>Drill</title>
    <price>89.00</price>
    <supplier email='sales@tools.example'>Tools Ltd</supplier>
  </item>
  <item id='3'><title>Vice</title><price>35.50</price></item>
</shop>
