"""From suppliers' pages and files to verified lists, drafts and an inbox for staff."""
