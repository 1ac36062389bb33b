<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <rewriteURI uriStartString="https://schemas.example/" rewritePrefix="./"/>
</catalog>
