"""Harvest survey: how much was taken, and how should the next survey be laid out?"""
