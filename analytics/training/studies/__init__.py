"""The papers' comparisons, repeated on our data, and the page that reports them."""
