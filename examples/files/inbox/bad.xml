<order id="C3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:noNamespaceSchemaLocation="https://schemas.example/order.xsd">
  <customer>Cy</customer>
  <total>3,10</total>
</order>
