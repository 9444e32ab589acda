"""Stock: where is the stock, and where does each catch or rule take it?"""
