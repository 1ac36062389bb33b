<order id="B2" rush="true"><customer>Bo</customer><total>7</total></order>
