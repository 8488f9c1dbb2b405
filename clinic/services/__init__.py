"""Every change to the database goes through here, from pages, the API and workers alike."""
