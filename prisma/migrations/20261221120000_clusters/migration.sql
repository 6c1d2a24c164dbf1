-- AlterTable
ALTER TABLE "Note" ADD COLUMN "engine" TEXT;

-- CreateTable
CREATE TABLE "Cluster" (
    "name" TEXT NOT NULL PRIMARY KEY,
    "url" TEXT NOT NULL,
    "sealedUrl" TEXT
);
