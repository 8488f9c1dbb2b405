"""What guards every request: sign-in, time-outs, headers, logs and the auditing of reads."""
