"""Shapes, font metrics, colours and hatches."""
