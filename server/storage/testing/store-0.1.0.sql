-- A dump of a store that Gondola 0.1.0 made, without its sessions. Never edit it.
BEGIN TRANSACTION;
CREATE TABLE "Account" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "accountId" TEXT NOT NULL,
    "providerId" TEXT NOT NULL,
    "password" TEXT,
    "accessToken" TEXT,
    "refreshToken" TEXT,
    "idToken" TEXT,
    "accessTokenExpiresAt" DATETIME,
    "refreshTokenExpiresAt" DATETIME,
    "scope" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" DATETIME NOT NULL,
    "userId" TEXT NOT NULL,
    CONSTRAINT "Account_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "Account" VALUES('8408bc13-339b-4e77-9259-554d780e565f','274f8532-dadc-4ad5-ab10-9abe460238a3','credential','ff24fccd18117f1a1c6d14651bab5413:12a9cb076bce9653dd9d01bbf99df78444c8b42b7e6f50781236db8ff5166878cac2b6de69796384ac01e298f6a842cf5d9bf74962c6c150928133482293d934',NULL,NULL,NULL,NULL,NULL,NULL,'2026-12-21T09:12:29.704+00:00','2026-12-21T09:12:29.704+00:00','274f8532-dadc-4ad5-ab10-9abe460238a3');
INSERT INTO "Account" VALUES('205e0239-b33b-4214-85a1-467be7ead9e1','7a58bf7a-5f5e-4ca1-bb72-170bec76dfab','credential','d36308870725cd7b904f8a8b117e69ef:ccdc12466461f1719ba0242afbe8365e92f98084a0a276e72fc6ca0dcf270e0f07f7300e90f1e29ad347c5a4b23139d9caeb0f1960d175abd204f5a1abc539d2',NULL,NULL,NULL,NULL,NULL,NULL,'2026-12-21T09:12:29.969+00:00','2026-12-21T09:12:29.969+00:00','7a58bf7a-5f5e-4ca1-bb72-170bec76dfab');
CREATE TABLE "Comment" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "paragraphId" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "resolved" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "noteId" TEXT NOT NULL,
    CONSTRAINT "Comment_noteId_fkey" FOREIGN KEY ("noteId") REFERENCES "Note" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "Comment" VALUES('9f365684-2635-4b90-9417-4ee3a56b4386','paragraph_1797844350067_771396767','7a58bf7a-5f5e-4ca1-bb72-170bec76dfab','ada','Why two?',0,'2026-12-21T09:12:30.482+00:00','B9NRQFT3R');
CREATE TABLE "Link" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "hash" TEXT NOT NULL,
    "paragraphId" TEXT,
    "hideCode" BOOLEAN NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" DATETIME,
    "noteId" TEXT NOT NULL,
    "revisionId" TEXT,
    CONSTRAINT "Link_noteId_fkey" FOREIGN KEY ("noteId") REFERENCES "Note" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Link_revisionId_fkey" FOREIGN KEY ("revisionId") REFERENCES "Revision" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "Link" VALUES('fbf1bcad-a23d-44c5-9951-75222d18e332','ad98f69fd71b2995bcc52fffc16816ccfe3e5ab9068fdb4752c032538f9f9218',NULL,1,'2026-12-21T09:12:30.493+00:00',NULL,'B9NRQFT3R',NULL);
CREATE TABLE "Member" (
    "noteId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    PRIMARY KEY ("noteId", "userId"),
    CONSTRAINT "Member_noteId_fkey" FOREIGN KEY ("noteId") REFERENCES "Note" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Member_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "Member" VALUES('B9NRQFT3R','7a58bf7a-5f5e-4ca1-bb72-170bec76dfab','runner');
CREATE TABLE "Note" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "path" TEXT NOT NULL,
    "trashed" BOOLEAN NOT NULL DEFAULT false,
    "settings" TEXT NOT NULL,
    "schedule" TEXT,
    "outline" TEXT NOT NULL,
    "updatedAt" DATETIME NOT NULL,
    "ownerId" TEXT NOT NULL,
    CONSTRAINT "Note_ownerId_fkey" FOREIGN KEY ("ownerId") REFERENCES "User" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO "Note" VALUES('B9NRQFT3R','Sales/Weekly',0,'{"forms":[],"params":{}}','{"cron":"0 3 1 1 *","enabled":true,"releaseKernel":true}','["paragraph_1797844350067_1091780049","paragraph_1797844350067_771396767"]','2026-12-21T09:12:30.488+00:00','274f8532-dadc-4ad5-ab10-9abe460238a3');
CREATE TABLE "Paragraph" (
    "noteId" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "settings" TEXT NOT NULL,
    PRIMARY KEY ("noteId", "id"),
    CONSTRAINT "Paragraph_noteId_fkey" FOREIGN KEY ("noteId") REFERENCES "Note" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "Paragraph" VALUES('B9NRQFT3R','paragraph_1797844350067_1091780049','','%md Größe of ${region=North}','{"config":{"width":12,"showTitle":false,"hideCode":false,"hideOutput":false,"lineNumbers":false,"enabled":true,"runOnChange":true,"scala":false,"charts":{}},"forms":[{"kind":"text","name":"region","default":"North"}],"params":{}}');
INSERT INTO "Paragraph" VALUES('B9NRQFT3R','paragraph_1797844350067_771396767','','%sql select id from range(2) order by id','{"config":{"width":12,"showTitle":false,"hideCode":false,"hideOutput":false,"lineNumbers":false,"enabled":true,"runOnChange":true,"scala":false,"charts":{}},"forms":[],"params":{}}');
CREATE TABLE "Result" (
    "noteId" TEXT NOT NULL,
    "paragraphId" TEXT NOT NULL,
    "content" TEXT NOT NULL,
    PRIMARY KEY ("noteId", "paragraphId"),
    CONSTRAINT "Result_noteId_paragraphId_fkey" FOREIGN KEY ("noteId", "paragraphId") REFERENCES "Paragraph" ("noteId", "id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "Result" VALUES('B9NRQFT3R','paragraph_1797844350067_1091780049','{"status":"FINISHED","ranBy":"admin","startedAt":1797844350106,"finishedAt":1797844350107,"outputs":[{"kind":"markdown","source":"Größe of North"}],"jobs":[]}');
INSERT INTO "Result" VALUES('B9NRQFT3R','paragraph_1797844350067_771396767','{"status":"FINISHED","ranBy":"admin","startedAt":1797844350107,"finishedAt":1797844350427,"outputs":[{"kind":"table","columns":[{"name":"id","type":"bigint"}],"rows":[["0"],["1"]],"truncated":false,"handle":"q44t7mjq-1"}],"jobs":[{"id":0,"name":"Query","status":"succeeded","startedAt":1797844350416,"finishedAt":1797844350422,"stages":[{"id":0,"name":"Query","status":"succeeded","taskCount":1,"tasksDone":1,"tasks":[{"partition":0,"thread":0,"status":"succeeded","startedAt":1797844350416,"finishedAt":1797844350422,"rows":2}]}],"plan":{"name":"STREAMING_LIMIT","detail":"","rows":2,"millis":0.004567,"children":[{"name":"RANGE","detail":"Function: RANGE","rows":2,"millis":0.032899,"children":[]}]}}]}');
CREATE TABLE "Revision" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "message" TEXT NOT NULL,
    "automatic" BOOLEAN NOT NULL,
    "author" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "noteId" TEXT NOT NULL,
    "content" TEXT NOT NULL,
    CONSTRAINT "Revision_noteId_fkey" FOREIGN KEY ("noteId") REFERENCES "Note" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "Revision" VALUES('2d7ea95d8a5341c6bf05ad73a484cc01','First',0,'admin','2026-12-21T09:12:30.431+00:00','B9NRQFT3R','{"id":"B9NRQFT3R","path":"Sales/Weekly","forms":[],"params":{},"paragraphs":[{"id":"paragraph_1797844350067_1091780049","title":"","text":"%md Größe of ${region=North}","forms":[{"kind":"text","name":"region","default":"North"}],"params":{},"status":"FINISHED","outputs":[{"kind":"markdown","source":"Größe of North"}],"jobs":[],"config":{"width":12,"showTitle":false,"hideCode":false,"hideOutput":false,"lineNumbers":false,"enabled":true,"runOnChange":true,"scala":false,"charts":{}},"ranBy":"admin","startedAt":1797844350106,"finishedAt":1797844350107},{"id":"paragraph_1797844350067_771396767","title":"","text":"%sql select id from range(2)","forms":[],"params":{},"status":"FINISHED","outputs":[{"kind":"table","columns":[{"name":"id","type":"bigint"}],"rows":[["0"],["1"]],"truncated":false}],"jobs":[{"id":0,"name":"Query","status":"succeeded","startedAt":1797844350416,"finishedAt":1797844350422,"stages":[{"id":0,"name":"Query","status":"succeeded","taskCount":1,"tasksDone":1,"tasks":[{"partition":0,"thread":0,"status":"succeeded","startedAt":1797844350416,"finishedAt":1797844350422,"rows":2}]}],"plan":{"name":"STREAMING_LIMIT","detail":"","rows":2,"millis":0.004567,"children":[{"name":"RANGE","detail":"Function: RANGE","rows":2,"millis":0.032899,"children":[]}]}}],"config":{"width":12,"showTitle":false,"hideCode":false,"hideOutput":false,"lineNumbers":false,"enabled":true,"runOnChange":true,"scala":false,"charts":{}},"ranBy":"admin","startedAt":1797844350107,"finishedAt":1797844350427}]}');
INSERT INTO "Revision" VALUES('e7e105ca025d42b288e3a034bd37f8b1','Before edits',1,'','2026-12-21T09:12:30.446+00:00','B9NRQFT3R','{"id":"B9NRQFT3R","path":"Sales/Weekly","forms":[],"params":{},"paragraphs":[{"id":"paragraph_1797844350067_1091780049","title":"","text":"%md Größe of ${region=North}","forms":[{"kind":"text","name":"region","default":"North"}],"params":{},"status":"READY","outputs":[{"kind":"markdown","source":"Größe of North"}],"jobs":[],"config":{"width":12,"showTitle":false,"hideCode":false,"hideOutput":false,"lineNumbers":false,"enabled":true,"runOnChange":true,"scala":false,"charts":{}},"ranBy":"admin","startedAt":1797844350106,"finishedAt":1797844350107},{"id":"paragraph_1797844350067_771396767","title":"","text":"%sql select id from range(2)","forms":[],"params":{},"status":"READY","outputs":[],"jobs":[],"config":{"width":12,"showTitle":false,"hideCode":false,"hideOutput":false,"lineNumbers":false,"enabled":true,"runOnChange":true,"scala":false,"charts":{}},"ranBy":"admin","startedAt":1797844350107,"finishedAt":1797844350427}]}');
CREATE TABLE "ScheduledRun" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "outcome" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "startedAt" DATETIME NOT NULL,
    "finishedAt" DATETIME,
    "noteId" TEXT NOT NULL,
    CONSTRAINT "ScheduledRun_noteId_fkey" FOREIGN KEY ("noteId") REFERENCES "Note" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "Session" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "token" TEXT NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    "ipAddress" TEXT,
    "userAgent" TEXT,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" DATETIME NOT NULL,
    "userId" TEXT NOT NULL,
    CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "TextUpdate" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "data" BLOB NOT NULL,
    "noteId" TEXT NOT NULL,
    CONSTRAINT "TextUpdate_noteId_fkey" FOREIGN KEY ("noteId") REFERENCES "Note" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "TextUpdate" VALUES(2,X'0102F4D3F2F70A000401227061726167726170685F313739373834343335303036375F313039313738303034391E256D64204772C3B6C39F65206F6620247B726567696F6E3D4E6F7274687D0401217061726167726170685F313739373834343335303036375F3737313339363736371C2573716C2073656C6563742069642066726F6D2072616E676528322900','B9NRQFT3R');
INSERT INTO "TextUpdate" VALUES(3,X'0101D2B4BDFB010084F4D3F2F70A370C206F7264657220627920696400','B9NRQFT3R');
CREATE TABLE "Token" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "hash" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" DATETIME,
    "userId" TEXT NOT NULL,
    CONSTRAINT "Token_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "User" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "emailVerified" BOOLEAN NOT NULL DEFAULT false,
    "image" TEXT,
    "admin" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" DATETIME NOT NULL
);
INSERT INTO "User" VALUES('274f8532-dadc-4ad5-ab10-9abe460238a3','admin','admin@example.org',0,NULL,1,'2026-12-21T09:12:29.172+00:00','2026-12-21T09:12:29.703+00:00');
INSERT INTO "User" VALUES('7a58bf7a-5f5e-4ca1-bb72-170bec76dfab','ada','ada@example.org',0,NULL,0,'2026-12-21T09:12:29.968+00:00','2026-12-21T09:12:29.968+00:00');
CREATE TABLE "Verification" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "identifier" TEXT NOT NULL,
    "value" TEXT NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" DATETIME NOT NULL
);
CREATE TABLE "_prisma_migrations" (
  "id" TEXT PRIMARY KEY NOT NULL, "checksum" TEXT NOT NULL, "finished_at" DATETIME, "migration_name" TEXT NOT NULL,
  "logs" TEXT, "rolled_back_at" DATETIME, "started_at" DATETIME NOT NULL DEFAULT current_timestamp,
  "applied_steps_count" INTEGER UNSIGNED NOT NULL DEFAULT 0);
INSERT INTO "_prisma_migrations" VALUES('dbc6612f-9d13-40aa-a84b-0760dacf31a7','8ed7ab3b75c6cdd010f4b6a495dba80310c05a4379dc308e675e91c6010eb027','2026-12-21 09:12:29','20261221000000_start',NULL,NULL,'2026-12-21 09:12:29',1);
CREATE UNIQUE INDEX "User_email_key" ON "User"("email");
CREATE UNIQUE INDEX "Session_token_key" ON "Session"("token");
CREATE UNIQUE INDEX "Token_hash_key" ON "Token"("hash");
CREATE INDEX "TextUpdate_noteId_idx" ON "TextUpdate"("noteId");
CREATE UNIQUE INDEX "Link_hash_key" ON "Link"("hash");
CREATE INDEX "Link_noteId_idx" ON "Link"("noteId");
CREATE INDEX "Revision_noteId_idx" ON "Revision"("noteId");
CREATE INDEX "Comment_noteId_idx" ON "Comment"("noteId");
CREATE INDEX "ScheduledRun_noteId_idx" ON "ScheduledRun"("noteId");
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('TextUpdate',3);
COMMIT;
