"""Algorithms for trees and forests. They share `rooting` and nothing else."""
