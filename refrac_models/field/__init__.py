"""One programme of jobs for the whole field, under shared limits."""
