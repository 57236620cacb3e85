"""Walk through past sales under the plan and under simpler rules, each made from what was known then."""
