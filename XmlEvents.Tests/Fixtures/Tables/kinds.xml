<rows year="2024" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <row id="+007">
    <text>007</text>
    <flag>1</flag>
    <count> -9223372036854775808 </count>
    <huge>-123456789012345678901234567890</huge>
    <price>-.5</price>
    <single>1.5E3</single>
    <double>-INF</double>
    <day>2024-02-29</day>
    <day>0001-01-01</day>
    <time>13:05:00.25</time>
    <instant>2024-02-29T24:00:00Z</instant>
    <clock>1969-12-31T23:59:59.1234567</clock>
    <hex>4a4B</hex>
    <base64>aGk h</base64>
    <span>P1M</span>
  </row>
  <row id="2">
    <text>é</text>
    <flag>false</flag>
    <count xsi:nil="true" />
    <huge>5</huge>
    <price>12</price>
    <single>0.1</single>
    <double>0.1</double>
    <day>9999-12-31</day>
    <time>00:00:00</time>
    <instant>1900-01-01T00:00:00.000001Z</instant>
    <clock>2024-01-01T00:00:00</clock>
    <hex />
    <base64 />
    <span>PT1S</span>
  </row>
</rows>
