"""Working on many days at once, on local processes or a Dask cluster."""
