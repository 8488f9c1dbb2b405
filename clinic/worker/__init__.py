"""The jobs that an analysis worker runs. The site imports none of this, and so stays small."""
