"""What a study is: its keys and quantities, where it comes from, and its validation."""
