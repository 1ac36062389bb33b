<order id="A1"><customer>Ann</customer><total>12.50</total></order>
