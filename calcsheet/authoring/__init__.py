"""What an author writes with: the decorators, the verbs and the loading of manuals."""
