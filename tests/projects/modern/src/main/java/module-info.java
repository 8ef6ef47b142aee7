module acme.modern {}
