"""What is done against an epidemic, as the event-driven kernel sees it.

Each module holds one intervention's record of plain numbers, and the steps that the kernel calls.
What a user gives is in `settings/interventions.py`.
"""
