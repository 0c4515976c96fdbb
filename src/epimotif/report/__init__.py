"""The scorecard and the pages."""
