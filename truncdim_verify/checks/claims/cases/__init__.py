"""What is asked, and the judging and confirming of one case."""
