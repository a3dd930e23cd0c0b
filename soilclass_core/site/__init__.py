"""The site's records and the schema that describes them."""
