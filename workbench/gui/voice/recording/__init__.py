"""Recording a script."""
