"""The command line: arguments, word files and output formats."""
