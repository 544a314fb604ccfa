"""Present results: terminal tables, plots, diagrams, HTML and exports."""
