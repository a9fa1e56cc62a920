"""Jane Street's Base, as of v0.15. Here `List` is the standard library's, and `Base.List` is this folder's."""
