"""The site map and the charts of laboratory results."""
