"""What pages are written with: templates, numbers and Markdown. The papers' page is here too."""
