export { sourceFile as GET } from '@/server/api/source-file';
